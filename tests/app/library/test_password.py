import unicodedata

import pytest

from app.workflows.library.password import Gate, NotAllowedError, set_password

PASSWORD = "mật khẩu dài"


def test_without_a_password_only_the_servers_own_machine_may_curate(catalog):
    assert Gate(catalog, on_network=False).admits(None)
    with pytest.raises(NotAllowedError, match="Curation is off"):
        Gate(catalog, on_network=True).require("")


def test_the_password_is_kept_hashed_and_a_new_one_signs_everyone_out(catalog):
    set_password(catalog, PASSWORD)
    assert PASSWORD.encode() not in catalog.path.read_bytes()
    gate = Gate(catalog, on_network=False)
    ticket = gate.sign_in(unicodedata.normalize("NFD", PASSWORD))
    assert gate.admits(ticket) and not gate.admits(None)
    set_password(catalog, "another one")
    assert not gate.admits(ticket)


def test_wrong_guesses_close_the_gate_for_ever_longer(catalog):
    set_password(catalog, PASSWORD)
    now = [0.0]
    gate = Gate(catalog, on_network=True, clock=lambda: now[0])
    for now[0], typed, said in [
        *[(0, "x", "Wrong")] * 3,
        (1, PASSWORD, "in 4 s"),
        (6, "x", "Wrong"),
        (7, "x", "in 9 s"),
    ]:
        with pytest.raises(NotAllowedError, match=said):
            gate.sign_in(typed)
    now[0] = 17
    assert gate.admits(gate.sign_in(PASSWORD))
