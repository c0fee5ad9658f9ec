version: 1
instances: [roadef/instance]
seeds: 1
settings: {stop.iterations: 2000}
grid:
  instance.maxMaint: [0, 2]
