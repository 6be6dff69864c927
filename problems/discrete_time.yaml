title: Discrete-time systems
problems:
  - id: bikes
    title: Bicycles at two stations
    statement: Each day a fifth of the bicycles leave the first station, and three tenths leave the second.
    given:
      Ad: [[0.8, 0.3], [0.2, 0.7]]
      x0: [100, 0]
    parts:
      Ak:
        find: matrix_power
        points: 2
        examples:
          - {answer: "[3 3; 2 2]/5 + (1/2)^k [2 -3; -2 3]/5", score: 2}
          - {answer: "[0.8^k 0.3^k; 0.2^k 0.7^k]", score: 0, diagnosis: elementwise_power}
      x: discrete_state

  - id: repeated
    title: A repeated eigenvalue
    given:
      Ad: [[0, 1], [-1/4, 1]]
    parts:
      Ak: {find: matrix_power, points: 2}
      A5: {find: matrix_power, at: 5}

  - id: delay
    title: A delay line
    statement: One eigenvalue is zero. Your formula must hold at $k = 0$ too; write $\delta(k)$ for a unit pulse.
    given:
      Ad: [[1/2, 1], [0, 0]]
    parts:
      Ak: {find: matrix_power, points: 2}

  - id: loan
    title: Paying off a loan
    statement: The debt grows by one per cent a month, and 50 is repaid each month.
    given:
      Ad: 1.01
      Bd: -1
      x0: 1000
      u: 50
    parts:
      x: discrete_state
      x12: {find: discrete_state, at: 12}

  - id: turning
    title: An eighth of a turn each step
    given:
      Ad: [[1, -1], [1, 1]]
      x0: [1, 0]
    parts:
      values: eigenvalues
      x: {find: discrete_state, points: 2}

  - id: halves
    title: Both halves of a response, from step 2
    given:
      Ad: [[1/2, 0], [1, -1/2]]
      Bd: [1, 0]
      C: [0, 1]
      D: 1
      k0: 2
      x0: [1, 1]
      u: 1
    parts:
      free: {find: discrete_output, component: zero_input}
      forced: {find: discrete_output, component: zero_state}
      y5: {find: discrete_output, at: 5}

  - id: varying
    title: A matrix that changes at every step
    given:
      Ad: [[1, k], [0, 1]]
      x0: [0, 1]
    parts:
      Phi: {find: discrete_transition_matrix, points: 2}
      x4: {find: discrete_state, at: 4}
