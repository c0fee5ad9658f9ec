# Which one extra track or stacker adds most trains? Run it with: lns-yard sweep capacity-one-more
version: 1
instances: [capacity/marzaglia-like-i1]
settings:
  stop.seconds: 10

alternatives:
  as it is:
  one more arrival track: {instance.resources.AD.units: 7}
  one more connecting track: {instance.resources.CT.units: 3}
  one more transshipment track: {instance.resources.TS.units: 7}
  one more side track: {instance.resources.ST.units: 2}
  one more stacker: {instance.resources.RS.units: 4}
