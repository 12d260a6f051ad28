const State = { Idle: {}, Walk: {}, Run: {}, Jump: {}, Fall: {}, Land: {} };

function next(s) {
  switch (s) {
    case State.Idle:
      return State.Walk;
    case State.Walk:
      return State.Run;
    case State.Run:
      return State.Jump;
    case State.Jump:
      return State.Fall;
    case State.Fall:
      return State.Land;
    default:
      return State.Idle;
  }
}

function main(n) {
  let s = State.Idle,
    c = 0;
  for (let i = 0; i < n; i++) {
    s = next(s);
    if (s === State.Jump) c++;
  }
  return c;
}
