NAMES = ()


def run(a, b):
    pass
