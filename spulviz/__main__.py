from spulviz.cli import main

main()
