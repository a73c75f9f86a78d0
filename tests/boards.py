"""Circuits that several of the breadboard's tests use."""

import random

from railway import Breadboard


def wired(*parts):
    """A board with a 10 V battery from p to m, and each (method, arguments...)."""
    board = Breadboard()
    board.battery("B", "p", "m", "10 V")
    for method, *arguments in parts:
        getattr(board, method)(*arguments)
    return board


def rc():
    return wired(
        ("switch", "key", "p", "a"),
        ("resistor", "R", "a", "b", "1 kohm"),
        ("capacitor", "C", "b", "m", "100 uF"),
    )


def rlc(ohms):
    """It is critically damped at 200 ohms."""
    return wired(
        ("resistor", "R", "p", "a", ohms),
        ("coil", "L", "a", "b", "1 H"),
        ("capacitor", "C", "b", "m", "100 uF"),
    )


def random_board(
    seed, nodes=5, extra=("capacitor", "coil", "lamp", "battery", "switch", "resistor")
):
    """A ring of resistors, with the `extra` parts across it at random. Its switches are open."""
    chance, board = random.Random(seed), Breadboard()
    names = [f"n{i}" for i in range(nodes)]
    board.battery("B", *chance.sample(names, 2), chance.uniform(2, 30), chance.uniform(1, 20))
    for i, node in enumerate(names):
        board.resistor(f"R{i}", node, names[i - 1], 10 ** chance.uniform(1, 3))
    for i, kind in enumerate(extra):
        values = {
            "capacitor": [10 ** chance.uniform(1, 3)],
            "coil": [10 ** chance.uniform(-1, 1), chance.uniform(1, 50)],
            "lamp": [chance.uniform(20, 200)],
            "battery": [chance.uniform(2, 30), chance.uniform(1, 20)],
            "switch": [chance.uniform(1, 20)],
            "resistor": [10 ** chance.uniform(1, 3)],
            "relay": [chance.uniform(20, 200)],
        }[kind]
        getattr(board, kind)(f"{kind}{i}", *chance.sample(names, 2), *values)
    return board
