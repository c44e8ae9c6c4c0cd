/** Every command that reads samples has these flags. */
export const stageFlags = {};
