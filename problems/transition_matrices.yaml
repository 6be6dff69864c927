title: From the motion back to the system
problems:
  - id: genuine
    title: Two real modes
    given:
      Phi: "[3e^(-t) - 2e^(-2t), 6e^(-2t) - 6e^(-t); e^(-t) - e^(-2t), 3e^(-2t) - 2e^(-t)]"
    parts:
      valid: is_transition_matrix
      A: system_matrix

  - id: impostor
    title: Right at the start
    statement: This matrix is $I$ at $t = 0$. Decide whether it is $e^{At}$ for some constant $A$.
    given:
      Phi: "[e^(-t), t e^(-t); 0, e^(-2t)]"
    parts:
      valid: is_transition_matrix
      A:
        find: system_matrix
        examples:
          - {answer: none, score: 1}
          - {answer: "[-1 1; 0 -2]", score: 0}

  - id: twotimes
    title: A transition matrix in two times
    given:
      Phi: "[1, 0; (t^2 - t0^2)/2, 1] e^(t0 - t)"
    parts:
      valid: is_transition_matrix
      A: system_matrix

  - id: experiments
    title: Two experiments
    statement: An unknown system is released twice, from different states, with no input.
    given:
      responses:
        - {x0: [1, 1], x: "[e^(-t), e^(-t)]"}
        - {x0: [1, -2], x: "[e^(-4t), -2e^(-4t)]"}
    parts:
      A: system_matrix
      Phi: matrix_exponential

  - id: ringing
    title: One experiment is enough
    statement: A single free response shows both modes of this system.
    given:
      responses:
        - {x0: [1, 0], x: "[e^(-t) cos(3t), -3e^(-t) sin(3t)]"}
    parts:
      A: system_matrix
      poles: eigenvalues
