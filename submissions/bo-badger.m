% Problem 1
Phi = [2*exp(-t)-exp(-2*t) exp(-t)-exp(-2*t); -2*exp(-t)+2*exp(-2*t) -exp(-t)+2*exp(-2*t)];
G = [1 0.5; -1 -0.5];
H = [0; 0.5];
x3 = [0.5; -0.125];

% Problem 2
valid = true;
A = [-1 1; -1 -3];

% Problem 3
poles = [-1+2i, -1-2i];
y = 2 - 2*exp(-t)*cos(2*t);

% Problem 4
Ak = [0.5^k 1; 0 (-0.5)^k];
