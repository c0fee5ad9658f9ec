# A first look at an instance, or a what-if: ten seconds, or less if the search has stopped gaining.
version: 1

stop:
  seconds: 10
  stagnation: 2_000_000   # moves of the last phase without a better plan
