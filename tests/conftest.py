import os

# The matrices are tiny, and BLAS threads only fight each other over them.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
