"""Numba kernels: arrays in, arrays out. Import these modules late, since they load numba."""
