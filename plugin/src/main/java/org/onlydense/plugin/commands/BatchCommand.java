package org.onlydense.plugin.commands;

import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.commons.cli.Options;
import org.onlydense.plugin.batch.BatchJob;
import org.onlydense.plugin.batch.JobList;
import org.onlydense.plugin.batch.Ledger;
import org.onlydense.plugin.batch.Shard;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.cli.Dispatcher;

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
        "JOBS.json",
        "Run a JSON list of commands, skipping those already finished.",
        "batch examples/slurm/jobs.json --shard 1/2");
  }

  @Override
  public Options options() {
    return new Options()
        .addOption(Arguments.option("shard", "I/N", "run only jobs I, I+N, I+2N, ..."))
        .addOption(Arguments.flag("force", "run finished jobs again"))
        .addOption(
            Arguments.option(
                "state", "DIR", "where finished jobs are recorded (default: JOBS.json.done)"));
  }

  @Override
  public int run(Arguments arguments, Console console) {
    Path file = arguments.path(arguments.operands("JOBS.json").get(0));
    Shard shard = arguments.text("shard").map(Shard::parse).orElse(Shard.ALL);
    List<BatchJob> jobs = JobList.read(file).stream().filter(shard::has).toList();
    Path directory = file.resolveSibling("");
    Path state =
        arguments
            .text("state")
            .map(arguments::path)
            .orElse(file.resolveSibling(file.getFileName() + ".done"));
    var ledger = new Ledger(state, directory);
    Map<BatchJob, Integer> failures = new LinkedHashMap<>();
    int skipped = 0;
    for (BatchJob job : jobs) {
      int code;
      try {
        String inputs = ledger.inputs(job);
        if (!arguments.has("force")
            && !dispatcher.get().alwaysRuns(job.words())
            && ledger.isFinished(job, inputs)) {
          console.say("Skipping " + job.title() + ": finished earlier");
          skipped++;
          continue;
        }
        console.say("Running " + job.title());
        ledger.forget(job);

        code = dispatcher.get().run(job.words(), directory, console);
        if (code == 0) {
          record(ledger, job, inputs, console);
        }
      } catch (IOException | InvalidPathException | LinkageError | StackOverflowError e) {
        console.say("onlydense: " + job.title() + ": " + e);
        code = 1;
      }
      if (code != 0) {
        failures.put(job, code);
      }
    }
    failures.forEach(
        (job, code) -> console.out().println("Failed with exit code " + code + ": " + job.title()));
    int done = jobs.size() - skipped - failures.size();
    console
        .out()
        .println(
            jobs.size()
                + (jobs.size() == 1 ? " job: " : " jobs: ")
                + done
                + " done, "
                + skipped
                + " skipped, "
                + failures.size()
                + " failed");
    return failures.isEmpty() ? 0 : failures.values().stream().allMatch(code -> code == 2) ? 2 : 1;
  }

  private static void record(Ledger ledger, BatchJob job, String inputs, Console console) {
    try {
      ledger.record(job, inputs);
    } catch (IOException e) {
      console.warn(
          job.title()
              + " is done, but a rerun will repeat it: cannot write "
              + e.getMessage()
              + " (see --state)");
    }
  }
}
