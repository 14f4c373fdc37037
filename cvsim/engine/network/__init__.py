"""How workers on other nodes find the driver, and prove themselves to it."""
