from resolgen.cli import main

main()
