export function useTier(tier) @ "marks_use_tier";
export function conceal(bytes) @ "marks_conceal";
export function isSecret(bytes) @ "marks_is_secret";
export function revealIntegers(isOn) @ "marks_reveal_integers";
export function errors() @ "marks_errors";
