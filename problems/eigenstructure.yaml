title: Eigenvalues, Jordan forms and Cayley-Hamilton
problems:
  - id: distinct
    title: Diagonalize, then exponentiate
    given:
      A: [[1, 2], [3, -4]]
    parts:
      values: eigenvalues
      M:
        find: modal_matrix
        examples:
          - {answer: "[2 1; 1 -3]", score: 1}
          - {answer: "[-0.3162 0.8944; 0.9487 0.4472]", score: 1}
          - {answer: "[2 4; 1 2]", score: 0}
      Phi: {find: matrix_exponential, points: 2}

  - id: defective
    title: Too few eigenvectors
    given:
      A: [[-1, 1], [-1, -3]]
    parts:
      J: jordan_form
      M: modal_matrix
      alpha: cayley_hamilton

  - id: blocks
    title: One eigenvalue, two blocks
    statement: The characteristic polynomial alone does not settle the Jordan form of this matrix.
    given:
      A: [[3, 1, -1], [-1, 1, 1], [0, 0, 2]]
    parts:
      p: characteristic_polynomial
      m: minimal_polynomial
      J: jordan_form
      M: {find: modal_matrix, points: 2}
      alpha: cayley_hamilton

  - id: pair
    title: A complex pair and a real mode
    statement: You may work with complex numbers, or use a real block for the pair.
    given:
      A: [[0, 1, 0], [0, 0, 1], [-5, -7, -3]]
    parts:
      values: eigenvalues
      J: jordan_form
      M: {find: modal_matrix, points: 2}

  - id: hamilton
    title: Cayley-Hamilton with a zero eigenvalue
    given:
      A: [[0, 1, 0], [0, -1, 1], [0, 0, -2]]
    parts:
      alpha: {find: cayley_hamilton, points: 2}
      Phi: matrix_exponential
