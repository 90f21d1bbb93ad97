using SchemeGen.Samples.Commands;

return CommandLine.Run(args, Terminal.Standard);
