"""Batch schedulers: profiles, job scripts, the fleet of worker jobs and the submitted driver."""
