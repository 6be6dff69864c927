title: Periodic systems
problems:
  - id: seasons
    title: Growth by season
    statement: The growth rate is positive for part of each period. Is the system stable?
    given:
      A: -1/2 + cos(t)
      period: 2 pi
    parts:
      multiplier: floquet_multipliers
      R: floquet_exponent
      P: floquet_factor

  - id: coupled
    title: A periodic coupling
    given:
      A: [[-1, 0], [sin(t), -2]]
      t0: 0
      period: 2 pi
    parts:
      Phi: {find: transition_matrix, points: 2}
      M: monodromy_matrix
      R: floquet_exponent
      P: floquet_factor

  - id: switched
    title: Two systems in turn
    statement: |
      For the first half of each period $x_2$ drives $x_1$, and for the second half $x_1$ drives $x_2$.
    given:
      A: "[0, sin(t) + abs(sin(t)); sin(t) - abs(sin(t)), 0] / 4"
      period: 2 pi
    parts:
      M: {find: monodromy_matrix, points: 2}
      multipliers: floquet_multipliers

  - id: mathieu
    title: A pendulum on a shaking pivot
    statement: Use a numerical solver, and give four significant figures.
    given:
      A: [[0, 1], [-1 - cos(2t)/2, 0]]
      period: pi
    parts:
      M: monodromy_matrix
      multipliers: floquet_multipliers
