"""Uses an installed package on pipe.inp, and on the binary file that the installed command has written for it."""

import sys

import loopflow

model = loopflow.Model(sys.argv[1])
assert loopflow.__file__.startswith(sys.prefix)
assert loopflow.library_path().startswith(sys.prefix)
assert f"{model.run().node['head'].iloc[0, 0]:.2f}" == "47.27"
assert model.compare(sys.argv[2])["result"] == "same"
