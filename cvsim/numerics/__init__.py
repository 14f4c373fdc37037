"""What the families' kernels share. A module that imports `jit` loads numba, so import it late."""
