title: Realizations
problems:
  - id: companion
    title: Both companion forms
    given:
      differential_equation: {y: [1, 7, 12], u: [2, 5]}
    parts:
      G: transfer_function
      controllable:
        find: realization
        form: controllable
        examples:
          - {answer: "A = [0 1; -12 -7], B = [0; 1], C = [5 2], D = 0", score: 1}
          - {answer: "A = [-7 -12; 1 0], B = [1; 0], C = [2 5], D = 0", score: 1}
          - {answer: "A = [0 1; -12 -7], B = [0; 1], C = [2 5], D = 0", score: 0}
      observable: {find: realization, form: observable}

  - id: feedthrough
    title: As many derivatives of the input as of the output
    given:
      differential_equation: {y: [2, 6, 4], u: [4, 2, 6]}
    parts:
      system: {find: realization, points: 2}

  - id: partial
    title: A double pole by partial fractions
    given:
      differential_equation: {y: [1, 5, 8, 4], u: [1, 3]}
    parts:
      system: {find: realization, form: jordan, points: 2}

  - id: digital_filter
    title: A digital filter
    given:
      difference_equation: {y: [1, -1/6, -1/6], u: [1, 1]}
      u: delta(k)
    parts:
      system: {find: realization, form: controllable}
      h: {find: discrete_output, at: [0, 1, 2, 3]}
