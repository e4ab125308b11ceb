/** The first bytes of every `.npy` file, one character each. */
export const NPY_MAGIC = "\x93NUMPY";
