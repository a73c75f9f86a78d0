from trainstop.cli.commands import main

main()
