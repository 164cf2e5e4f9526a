name: Network modules (mixcom)
description: Fits a network and reports its modules, with GO terms if the nodes are genes.
create_dir: false
