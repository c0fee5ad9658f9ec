from lns_yard.extend import Conformance


class TestSidings(Conformance):
    problem = "sidings"
