import pytest

from xproj.base.interrupts import unmasked_interrupts


def fail_while_handling(interrupt):
    try:
        try:
            raise interrupt
        finally:
            raise ConnectionRefusedError
    except OSError as error:
        raise RuntimeError from error


@pytest.mark.parametrize("interrupt", [KeyboardInterrupt(), SystemExit(143)])
def test_failed_cleanup_does_not_hide_an_interrupt(interrupt):
    with pytest.raises(type(interrupt)) as raised, unmasked_interrupts():
        fail_while_handling(interrupt)
    assert raised.value is interrupt


def test_an_interrupt_that_the_caller_is_handling_does_not_hide_an_error():
    try:
        raise KeyboardInterrupt
    except KeyboardInterrupt:
        with pytest.raises(RuntimeError), unmasked_interrupts():
            fail_while_handling(ValueError())
