"""The calculator: one web page that holds the atlas, or a store, and needs no Python."""
