"""From a spec to shared scans, seeded blocks and tasks. Nothing here knows where it runs."""
