# Finds the temperatures of the main phase again, from bad ones. Run it with: lns-yard tune temperatures
version: 1
instances: [roadef/day]
settings:
  stop.seconds: 4
  phases.route.temperature: {start: 5, end: 1}
space:
  phases.route.temperature.start: {min: 0.001, max: 10, log: true}
  phases.route.temperature.end: {min: 0.0001, max: 1, log: true}
budget: {seconds: 600}
