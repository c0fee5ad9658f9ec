# What is a siding worth? Run it with: lns-yard sweep one-more-siding
version: 1
instances: [roadef/day]
seeds: 10
settings:
  stop.seconds: 5

alternatives:
  today:
  one more siding: {instance.add.Siding3: Siding2}
  a platform shut: {instance.closures: [{resource: Platform1, from: d1 06:00, until: d1 22:00}]}
  one more departure: {instance.add.Extra: {like: Dep1, at: d1 08:10}}
