from statics.cli import program

program()
