from statics.cli import main

raise SystemExit(main())
