"""From a spec to its plan, its counts, their store and the surfaces that are fitted to them."""
