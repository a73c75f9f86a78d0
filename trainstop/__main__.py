from trainstop.cli import main

main()
