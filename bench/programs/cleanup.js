function withdraw(account, amount) {
  account.busy += 1;
  try {
    if (amount === 999) throw "declined";
    account.balance = (account.balance + amount) % 1000003;
  } finally {
    account.busy -= 1;
  }
}

function main(n) {
  const account = { busy: 0, balance: 0 };
  let declined = 0;
  for (let i = 0; i < n; i++) {
    try { withdraw(account, i % 1000); } catch { declined += 1; }
  }
  return account.balance + account.busy + declined;
}
