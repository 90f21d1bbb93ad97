using SchemeGen.Benchmarks;

var benchmarks = typeof(Benchmark).Assembly.GetTypes()
    .Where(type => type.IsSubclassOf(typeof(Benchmark)) && !type.IsAbstract)
    .Select(Activator.CreateInstance)
    .Cast<Benchmark>()
    .OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal)
    .ToList();

if (benchmarks.Find(benchmark => benchmark.Name == args.FirstOrDefault()) is not { } chosen)
{
    Console.Error.WriteLine("Commands:");
    benchmarks.ForEach(benchmark => Console.Error.WriteLine($"  {benchmark.Usage}\n      {benchmark.Summary}"));
    return args is ["--help"] ? 0 : 2;
}

try
{
    chosen.Run(new Arguments(args[1..]));
    return 0;
}
catch (ArgumentException error)
{
    Console.Error.WriteLine($"{error.Message}\nUsage: {chosen.Usage}");
    return 2;
}
