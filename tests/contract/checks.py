"""The named checks that every registered test must pass."""

from contract import engine, presentation, statistical

# Each takes the subject.
OF_THE_STATISTIC = [statistical.agrees_with_its_plain_version, statistical.is_invariant]
ALONE = [
    *OF_THE_STATISTIC,
    presentation.prints_in_every_format,
    presentation.plots_its_own_numbers,
    presentation.runs_as_a_command,
    presentation.describes_itself,
    presentation.refuses_what_it_cannot_test,
]
# These also take a kind of null, and these a Dask client.
FOR_EACH_NULL = [statistical.has_its_size, statistical.has_power]
ON_A_CLUSTER = [engine.is_bit_identical_on_the_engine]
