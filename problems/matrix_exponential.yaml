title: The matrix exponential
problems:
  - id: tanks
    title: Two tanks in series
    statement: |
      One tank drains into a second, which drains away. The states are the two levels.
    given:
      A: [[-1, 0], [1, -3]]
    parts:
      series: {find: exponential_series, order: 2}
      Phi:
        find: matrix_exponential
        points: 2
        examples:
          - {answer: "[e^(-t), 0; (e^(-t) - e^(-3t))/2, e^(-3t)]", score: 2}
          - {answer: "[e^(-t), 1; e^t, e^(-3t)]", score: 1, diagnosis: elementwise_exponential}
      Phi1: {find: matrix_exponential, at: 1}

  - id: critical
    title: A critically damped door closer
    given:
      A: [[0, 1], [-9, -6]]
    parts:
      R: resolvent
      Phi: {find: matrix_exponential, points: 2}

  - id: spiral
    title: A decaying spiral
    given:
      A: [[0, 1], [-13, -4]]
    parts:
      poles: eigenvalues
      Phi: {find: matrix_exponential, points: 2}

  - id: chain
    title: A series that ends
    statement: Work out the powers of $A$ before you reach for any other method.
    given:
      A: [[0, 2, -1], [0, 0, 3], [0, 0, 0]]
    parts:
      Phi: {find: matrix_exponential, exact: true}

  - id: oscillator
    title: An oscillator of any frequency
    given:
      A: [[0, 1], [-w^2, 0]]
    symbols: {w: [0.5, 3]}
    parts:
      Phi: matrix_exponential
      quarter:
        find: matrix_exponential
        at: pi/(2w)
        statement: Find $e^{At}$ after a quarter of a period, at $t = \pi/(2w)$.

  - id: stiff
    title: A fast sensor on a slow process
    given:
      A: [[-0.1, 0], [200, -200]]
    parts:
      Phi: matrix_exponential

  - id: rooms
    title: Three rooms in a row
    statement: Heat passes between neighbouring rooms, and none leaves the building.
    given:
      A: [[-1, 1, 0], [1, -2, 1], [0, 1, -1]]
    parts:
      rates: eigenvalues
      Phi: {find: matrix_exponential, points: 3}
