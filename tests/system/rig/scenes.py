"""Scenes that are too long to write out."""


def routed_sensors(count):
    sensor = '[[sensor]]\nname = "s{0}"\n[[route]]\nfrom = "s{0}"\nto = "web.force[{0}]"\n'
    lattice = f'[[instrument]]\nname = "web"\nmodel = "lattice"\nnx = {count}\n'
    return lattice + "".join(sensor.format(number + 1) for number in range(count))


def chain_with_combinations(values):
    """Five parameters step through that many values each."""
    numbers = [(number + 1) / 10 for number in range(values)]
    names = "b", "g", "h", "kappa", "eta"
    cycles = ", ".join(f'{{ parameter = "{name}", values = {numbers} }}' for name in names)
    chain = '[[instrument]]\nname = "sand"\nmodel = "frenkel-kontorova"\n'
    return f"{chain}combinations = [{cycles}]\n"
