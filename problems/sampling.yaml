title: Sampling a continuous system
problems:
  - id: satellite
    title: A satellite's attitude, for any period
    statement: $A$ has no inverse, so the shortcut $A^{-1}(A_d - I)B$ is of no use here.
    given:
      A: [[0, 1], [0, 0]]
      B: [0, 1/2]
      T: T
    parts:
      Ad: discrete_state_matrix
      Bd:
        find: discrete_input_matrix
        examples:
          - {answer: "[T^2/4; T/2]", score: 1}
          - {answer: "[0; T/2]", score: 0.5, diagnosis: euler_approximation}

  - id: servo
    title: A servo under computer control
    given:
      A: [[0, 1], [0, -4]]
      B: [0, 8]
      C: [1, 0]
      T: 0.25
      u_samples: [1, 1, -2]
    parts:
      Phi: matrix_exponential
      Ad: discrete_state_matrix
      Bd: discrete_input_matrix
      y: {find: discrete_output, at: [1, 2, 3, 4]}

  - id: quarter
    title: Four samples to a swing
    given:
      A: [[0, 2], [-2, 0]]
      B: [0, 2]
      T: pi/4
      x0: [1, 0]
    parts:
      Ad: {find: discrete_state_matrix, exact: true}
      Bd: {find: discrete_input_matrix, exact: true}
      x: discrete_state

  - id: euler
    title: Euler's method with too long a step
    statement: The continuous system is stable. See what becomes of its Euler approximation.
    given:
      A: [[-1, 1], [0, -6]]
      B: [0, 6]
      T: 1/2
      hold: euler
      x0: [0, 1]
    parts:
      Ad: discrete_state_matrix
      Bd: discrete_input_matrix
      x4: {find: discrete_state, at: 4}

  - id: triangle
    title: A first-order hold
    statement: Between samples, the input runs in a straight line from $u[k]$ to $u[k+1]$.
    given:
      A: [[0, 1], [0, -1]]
      B: [0, 1]
      T: 2
      hold: foh
      u: t
    parts:
      Ad: discrete_state_matrix
      B0: discrete_input_matrix
      B1: next_input_matrix
      x2: {find: discrete_state, at: 2}

  - id: drifting
    title: Sampling a plant that drifts
    statement: Hold $A(t)$ and $B(t)$ at their values for $t = kT$ throughout each interval.
    given:
      A: [[-1, t], [0, -1]]
      B: [1 + t, 0]
      T: 1/2
    parts:
      Ad: discrete_state_matrix
      Bd: discrete_input_matrix
