from symbolic_entropy.cli.main import main

raise SystemExit(main())
