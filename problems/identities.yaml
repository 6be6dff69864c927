title: Formulas and derivations
problems:
  - id: step
    title: The step response in general
    matrices: {A: n x n, B: n x m}
    symbols: {t: [0.2, 2]}
    parts:
      x:
        find: expression
        statement: For an invertible $A$, write $\int_0^t e^{As} B \, ds$ without an integral.
        answer: inv(A) (expm(A t) - I) B
        forbid: [integral]
        examples:
          - {answer: "(e^(At) - I) A^-1 B", score: 1}
          - {answer: "A^-1 e^(At) B", score: 0}
          - {answer: "integral(e^(As) B, s, 0, t)", score: 0, diagnosis: not_evaluated}

  - id: product
    title: The derivative of a product
    matrices: {A: n x n, B: n x n}
    symbols: {t: [0.2, 2]}
    parts:
      slope:
        find: expression
        statement: Differentiate $e^{At} e^{Bt}$ with respect to $t$. $A$ and $B$ need not commute.
        answer: expm(A t) (A + B) expm(B t)
        forbid: [diff]

  - id: exponents
    title: When exponents add
    matrices: {A: n x n, B: n x n}
    commuting: [A, B]
    symbols: {t: [0.2, 2]}
    parts:
      chain:
        find: derivation
        from: diff(expm(A t) expm(B t), t)
        to: (A + B) expm(A t) expm(B t)
        points: 2
      why:
        find: manual
        statement: Explain why it follows that $e^{At} e^{Bt} = e^{(A + B)t}$.

  - id: two_resolvents
    title: The resolvent identity
    matrices: {A: n x n}
    symbols: {s: [4, 6], r: [7, 9]}
    parts:
      chain:
        find: derivation
        from: inv(s I - A) - inv(r I - A)
        to: (r - s) inv(s I - A) inv(r I - A)
        points: 2

  - id: backwards
    title: Moving the initial time
    matrices: {A(t): n x n}
    symbols: {t: [1, 2], s: [0.1, 0.9]}
    parts:
      slope:
        find: expression
        statement: Write $\partial \Phi(t, s) / \partial s$ in terms of $\Phi$ and $A$.
        answer: -Phi(t, s) A(s)
        forbid: [diff]
