/** Where a value goes: into a register, nowhere, or out of the function. */
export type Target = number;

export const DISCARD: Target = -1;
export const RETURN: Target = -2;
