# As tiny, with train 3 70 s earlier. The best plan has 5 s of deviation and a wait. Bare numbers are seconds.
problem: station
version: 1
model: 3
run_time: 20
clear_time: 10
gap: 5
technical_deviation: 60
commercial_deviation: 60

external: [U, V, Y, N]
internal: [i, j]
platforms: [P1, P2]
doublets:
  - {from: U, over: c1, to: i}
  - {from: V, over: c1, to: j}
  - {from: [i, j, Y], over: c2, to: [P1, P2]}
  - {from: N, over: c3, to: [P1, P2]}

timetable:
  - {train: 1, movement: enter, via: U, time: 100, earliest: 0, platforms: P1}
  - {train: 1, movement: leave, via: Y, time: 160, latest: 260, technical: true}
  - {train: 2, movement: enter, via: Y, time: 180, earliest: 80, technical: true}
  - {train: 2, movement: leave, via: V, time: 240, latest: 360}
  - {train: 3, movement: enter, via: U, time: 330, earliest: 210}
  - {train: 3, movement: enter, via: N, time: 390, earliest: 310}
  - {train: 3, movement: leave, via: N, time: 490, latest: 570}
