"""The Zarr store: its layout, format version, lock and atomic checkpoints.

The counts are the truth, and the manifest that lists them is the only commit point. The arrays at
the top of the store are a view of them, for plain xarray. docs/store.md gives the format.
"""
