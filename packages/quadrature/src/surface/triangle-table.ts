export const symmetricRules = [];
