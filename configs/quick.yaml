# A first look at an instance, or a what-if.
version: 1

stop:
  seconds: 10   # wall clock from start to exit; the cooling is fitted to it
