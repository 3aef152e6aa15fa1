import os
import signal
import time
from functools import partial

import pytest

from clausegrnd.errors import Error, InputWarning, LimitError, warn
from clausegrnd.runtime.resident import Resident
from clausegrnd.runtime.watch import Watch


def test_the_object_keeps_its_state_between_calls(method):
    with Resident("the list", partial(list, [1]), Watch()) as resident:
        assert resident.call(list.append, bytes(3_000_000)) is None
        assert resident.call(list.copy) == [1, bytes(3_000_000)]


def test_warnings_and_errors_travel(method):
    with Resident("the grounder", partial(str, "odd"), Watch()) as resident, pytest.warns(InputWarning, match="odd"):
        resident.call(warn)
    with Resident("the grounder", partial(int, "x"), Watch()) as resident, pytest.raises(Error, match="ValueError"):
        resident.call(int.__add__, 1)


@pytest.mark.skipif(not hasattr(signal, "SIGKILL"), reason="there are no signals")
def test_a_crash_is_an_error(method):
    with Resident("the grounder", os.getpid, Watch()) as resident, pytest.raises(Error, match="ended by signal 9"):
        resident.call(os.kill, signal.SIGKILL)


def test_the_time_limit_holds_during_a_call(method):
    with Resident("the grounder", partial(int, 999), Watch(0.2)) as resident, pytest.raises(LimitError):
        resident.call(time.sleep)
