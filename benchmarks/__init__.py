"""Speed and memory, as ratios measured in one run. Run `make bench` on an idle machine."""
