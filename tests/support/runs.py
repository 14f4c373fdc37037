"""A run to interrupt, and the check that it lost nothing."""

import cvsim

from support.specs import checksums, small, undisturbed_checksums

# No run of this ever finishes, so a test cannot be too late to interrupt it.
ENDLESS = small(T=60, replications=10**11)


def assert_resumes_to_the_undisturbed_result(client, store):
    spec = ENDLESS | {"replications": int(cvsim.open_store(store).replications.max()) + 5000}
    assert checksums(cvsim.run(spec, store, client)) == undisturbed_checksums(spec)
