"""The logarithm, sine and cosine in lanes. LLVM would call the C library once for each lane."""

import math

import numpy as np

from cvsim.numerics.jit import step
from cvsim.numerics.lanes import Lanes, splat
from cvsim.numerics.words import bits_of, float_of

ONE_BITS = int(np.float64(1.0).view(np.int64))
_ROOT_HALF_BITS = int(np.sqrt(0.5).view(np.int64))
_TWO_TO_52_BITS = int(np.float64(2.0**52).view(np.int64))

# Taylor coefficients in x^2, the highest first. Each series is cut below 1e-16 on its range.
_ATANH = tuple(1 / (2 * i + 1) for i in reversed(range(10)))
_SINE = tuple((-1) ** i / math.factorial(2 * i + 1) for i in reversed(range(8)))
_COSINE = tuple((-1) ** i / math.factorial(2 * i) for i in reversed(range(9)))


@step
def _polynomial(coefficients: tuple[float, ...], x: Lanes) -> Lanes:
    total = splat(coefficients[0])
    for i in range(1, len(coefficients)):
        total = total * x + coefficients[i]
    return total


@step
def log(x: Lanes) -> Lanes:
    """Only for positive, normal, finite x. It is split as 2^e f, with f within sqrt(2) of one."""
    shifted = bits_of(x) + (ONE_BITS - _ROOT_HALF_BITS)
    exponent = float_of((shifted >> 52) | _TWO_TO_52_BITS) - (2.0**52 + 1023)
    fraction = float_of((shifted & (2**52 - 1)) + _ROOT_HALF_BITS)
    ratio = (fraction - 1.0) / (fraction + 1.0)
    return exponent * math.log(2.0) + 2.0 * ratio * _polynomial(_ATANH, ratio * ratio)


@step
def sine_and_cosine(angle: Lanes) -> tuple[Lanes, Lanes]:
    """Only for angles within pi / 4 of zero."""
    square = angle * angle
    return angle * _polynomial(_SINE, square), _polynomial(_COSINE, square)
