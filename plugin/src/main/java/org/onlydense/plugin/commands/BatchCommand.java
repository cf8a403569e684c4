package org.onlydense.plugin.commands;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.Options;
import org.onlydense.plugin.batch.BatchJob;
import org.onlydense.plugin.batch.EachRun;
import org.onlydense.plugin.batch.JobEnd;
import org.onlydense.plugin.batch.JobList;
import org.onlydense.plugin.batch.JobRunner;
import org.onlydense.plugin.batch.Ledger;
import org.onlydense.plugin.batch.Night;
import org.onlydense.plugin.batch.RunSummaries;
import org.onlydense.plugin.batch.Shard;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.cli.Dispatcher;
import org.onlydense.plugin.cli.UsageException;
import org.onlydense.workflow.output.Outputs;
import org.onlydense.workflow.output.RunFolders;
import org.onlydense.workflow.text.NumberText;
import org.onlydense.workflow.text.Tables;

/** {@code onlydense batch}: runs a list of commands, goes on after failures, and resumes. */
public final class BatchCommand implements Command {
  private final Supplier<Dispatcher> dispatcher;

  /** Takes the dispatcher late, as this command is one of those it is made from. */
  public BatchCommand(Supplier<Dispatcher> dispatcher) {
    this.dispatcher = dispatcher;
  }

  @Override
  public Help help() {
    return new Help(
        "batch",
        "JOBS.json | --each GLOB COMMAND...",
        "Run a JSON list of commands, or one on many runs, skipping what is finished.",
        "batch examples/slurm/jobs.json --shard 1/2");
  }

  @Override
  public Options options() {
    return new Options()
        .addOption(
            Arguments.option(
                "each",
                "GLOB",
                "give the command after these options (default: run) each of these runs"))
        .addOption(
            Arguments.option(
                "out", "DIR", "with --each: the folder of the summary and of each run's output"))
        .addOption(
            Arguments.option(
                "quiet",
                "SECONDS",
                "with --each: defer a run that was written to in this time (default: by its pace)"))
        .addOption(
            Arguments.flag(
                "skip-damaged", "with --each: leave out, and name, frames that cannot be read"))
        .addOption(Arguments.option("shard", "I/N", "run only jobs I, I+N, I+2N, ..."))
        .addOption(Arguments.flag("force", "run finished jobs again"))
        .addOption(
            Arguments.option(
                "state",
                "DIR",
                "where finished jobs are recorded (default: JOBS.json.done, or DIR/.done)"));
  }

  @Override
  public int ownWords(List<String> words) {
    int at = 0;
    for (;
        at < words.size() && words.get(at).startsWith("--") && !words.get(at).equals("--");
        at++) {
      Option option = options().getOption(words.get(at));
      at += option != null && option.hasArg() ? 1 : 0;
    }
    return words.stream().limit(at).anyMatch(word -> word.matches("(?s)--each(=.*)?"))
            && at < words.size()
            && !words.get(at).equals("--")
        ? at
        : words.size();
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    Shard shard = arguments.text("shard").map(Shard::parse).orElse(Shard.ALL);
    if (arguments.has("each")) {
      return each(arguments, shard, console);
    }
    arguments.refuse(List.of("out", "quiet", "skip-damaged"), "goes with --each");
    Path file = arguments.path(arguments.operands("JOBS.json").get(0));
    var ledger =
        new Ledger(
            arguments
                .text("state")
                .map(arguments::path)
                .orElse(file.resolveSibling(file.getFileName() + ".done")),
            file.resolveSibling(""));
    var runner = new JobRunner(dispatcher.get(), ledger, arguments.has("force"));
    Map<BatchJob, JobEnd> ends = new LinkedHashMap<>();
    List<BatchJob> jobs = JobList.read(file).stream().filter(shard::has).toList();
    jobs.forEach(job -> runner.dispatcher().prepare(job.words(), ledger.directory()));
    jobs.forEach(job -> ends.put(job, runner.attempt(job, console)));
    ends.forEach(
        (job, end) -> {
          if (end.code() != 0) {
            console.out().println("Failed with exit code " + end.code() + ": " + job.title());
          }
        });
    return tally(ends.values(), console);
  }

  private int each(Arguments arguments, Shard shard, Console console) throws IOException {
    List<String> words =
        new ArrayList<>(arguments.operands().isEmpty() ? List.of("run") : arguments.operands());
    if (words.get(0).equals("batch")
        || (Files.exists(arguments.path(words.get(0))) && words.get(0).matches("(?s).*[/.].*"))) {
      throw new UsageException(
          "--each takes a glob in quotes and then a command, not '" + words.get(0) + "'");
    }
    if (arguments.operands().isEmpty() && !arguments.has("out")) {
      throw new UsageException("--each needs a command, or --out for the results of run");
    }
    Command command = dispatcher.get().find(words.get(0));
    Dispatcher.refuseOptionsAsValues(command, words);
    Options taken = command.options();
    if (arguments.has("skip-damaged")) {
      words.add("--skip-damaged");
    }
    EachRun each = EachRun.of(words, arguments.text("out").orElse(null), taken.hasOption("out"));
    Path folder = arguments.path(each.folder());
    String glob = arguments.text("each").orElseThrow();
    Map<String, Path> runs =
        RunFolders.named(
            arguments.path(glob),
            run ->
                !run.normalize().equals(folder.normalize())
                    && (Files.isDirectory(run) || !glob.endsWith("/")));
    var outputs =
        new Outputs(
            runs.values().stream().map(Path::toString).toList(), words.contains("--overwrite"));
    String stem =
        "summary" + (shard.count() == 1 ? "" : "-" + shard.index() + "-of-" + shard.count());
    Outputs.Document json = outputs.document(folder.resolve(stem + ".json"));
    Outputs.Document csv = outputs.document(folder.resolve(stem + ".csv"));
    var ledger =
        new Ledger(
            arguments.text("state").map(arguments::path).orElse(folder.resolve(".done")),
            arguments.path(""));
    Duration quiet = arguments.integer("quiet", 0).map(Duration::ofSeconds).orElse(null);
    var summary = new RunSummaries();
    var night =
        new Night(new JobRunner(dispatcher.get(), ledger, arguments.has("force")), quiet, summary);
    List<JobEnd> ends = new ArrayList<>();
    int number = 0;
    for (Map.Entry<String, Path> run : runs.entrySet()) {
      BatchJob job = each.job(++number, run.getKey(), run.getValue().toString());
      if (!shard.has(job)) {
        continue;
      }
      ends.add(night.attempt(job, run.getKey(), run.getValue(), console));
      // A night that is cut short still leaves its summary.
      json.write(summary.json());
      csv.write(Tables.csv(summary.table(NumberText::exact)));
    }
    console.out().print(summary.text());
    return tally(ends, console);
  }

  /** Prints the counts, and returns the exit code. */
  private static int tally(Collection<JobEnd> ends, Console console) {
    List<String> counts = new ArrayList<>();
    for (JobEnd.Status status : JobEnd.Status.values()) {
      long count = ends.stream().filter(end -> end.status() == status).count();
      if (count > 0 || status != JobEnd.Status.DEFERRED) {
        counts.add(count + " " + status.name().toLowerCase(Locale.ROOT));
      }
    }
    console
        .out()
        .println(
            ends.size() + (ends.size() == 1 ? " job: " : " jobs: ") + String.join(", ", counts));
    return ends.stream()
        .mapToInt(JobEnd::code)
        .filter(code -> code != 0)
        .map(code -> code == 2 ? 2 : 1)
        .min()
        .orElse(0);
  }
}
