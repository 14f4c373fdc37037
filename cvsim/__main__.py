from cvsim.cli import main

main()
