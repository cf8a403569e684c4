package org.onlydense.plugin.commands;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import org.apache.commons.cli.Options;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.InputException;
import org.onlydense.io.ParticleRun;
import org.onlydense.plugin.audit.Audit;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.export.ProjectionPlayback;
import org.onlydense.plugin.model.ModelAtPoints;
import org.onlydense.plugin.model.Observation;
import org.onlydense.plugin.output.Outputs;
import org.onlydense.plugin.report.ReportHtml;
import org.onlydense.plugin.report.ReportJson;
import org.onlydense.plugin.report.Summary;
import org.onlydense.plugin.study.ObservedDesign;
import org.onlydense.rom.Encoder;
import org.onlydense.rom.Evaluation;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;

/** {@code onlydense evaluate}. */
public final class EvaluateCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "evaluate",
        "MODEL INPUT",
        "Score a model on a run, and check whether it can replace the files",
        "evaluate model.odm other/run.pvd --out scores");
  }

  @Override
  public boolean alwaysRuns() {
    return true;
  }

  @Override
  public Options options() {
    return ModelArguments.encoding(
        new Options()
            .addOption(
                Arguments.flag(
                    "strict",
                    "exit with 0 only if the model holds every frame and array, exactly or within a bound"))
            .addOption(OutputOptions.overwrite())
            .addOption(Arguments.flag("json", "print the report as JSON"))
            .addOption(
                Arguments.option("out", "DIR", "also write report.json and report.html there")));
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    List<String> operands = arguments.operands("MODEL", "INPUT");
    Path file = arguments.path(operands.get(0));
    Path out = ModelArguments.folder(arguments);
    Outputs outputs = OutputOptions.outputs(arguments);
    Written files =
        out == null
            ? null
            : new Written(
                outputs.document(out.resolve("report.json")),
                outputs.document(out.resolve("report.html")));
    Model model = Model.read(file);
    boolean strict = arguments.has("strict");
    boolean bounded = model.isBounded();
    try (ParticleRun source = ModelArguments.open(arguments, operands.get(1), model, console)) {
      Audit audit = strict || bounded ? Audit.of(model, source, console) : null;
      boolean foreign = audit != null && !audit.holds();
      var report = new ReportJson(model, file);
      Observation observed = null;
      try {
        observed = ObservedDesign.observe(model, source, console);
      } catch (InputException e) {
        if (!foreign) {
          throw e;
        }
        // That the model does not stand for these files is an answer, even with no scores.
        console.warn("no scores: " + e.getMessage());
      }
      if (observed == null) {
        publish(
            arguments,
            report.unscored(source.source()).audit(model, source, audit),
            null,
            files,
            console);
      } else {
        score(arguments, observed, report, source, audit, files, console);
      }
      if (foreign || (strict && audit != null && !audit.isComplete())) {
        console.note(
            "onlydense: %s: %s"
                .formatted(
                    source.source(),
                    foreign && bounded
                        ? "the error bounds of " + file + " do not hold for it"
                        : file + " does not hold all of it, so keep it"));
        return 1;
      }
    }
    return 0;
  }

  private record Written(Outputs.Document figures, Outputs.Document page) {}

  /** Makes the page of a report. */
  private interface Page {
    String text() throws IOException;
  }

  private static void score(
      Arguments arguments,
      Observation observed,
      ReportJson report,
      ParticleRun source,
      @Nullable Audit audit,
      @Nullable Written files,
      Console console)
      throws IOException {
    ModelAtPoints view = observed.view();
    Run run = observed.run();
    Encoder encoder = ModelArguments.encoder(arguments, view);
    BiFunction<Integer, Snapshot, double[][]> encoded = (j, frame) -> encoder.encode(frame);
    report
        .evaluation(
            source.source(),
            view,
            Evaluation.of(view.model(), view.decoder(), encoder, run, console))
        .audit(view.model(), source, audit)
        .comparison(view, run, new ProjectionPlayback(observed, view, run.times(), encoded));
    publish(
        arguments, report, () -> ReportHtml.of(report.tree(), view, run, encoded), files, console);
  }

  private static void publish(
      Arguments arguments,
      ReportJson report,
      @Nullable Page page,
      @Nullable Written files,
      Console console)
      throws IOException {
    boolean json = arguments.has("json");
    console
        .out()
        .print(
            json
                ? report.text() + "\n"
                : page == null ? Summary.ofDeletion(report.tree()) : Summary.of(report.tree()));
    if (files == null) {
      return;
    }
    files.figures.write(report.text() + "\n");
    if (page == null) {
      // The page of an earlier evaluation would seem to be this one's.
      files.page.delete();
    } else {
      files.page.write(page.text());
    }
    if (!json) {
      console
          .out()
          .println(
              "\nReport: "
                  + (page == null ? "" : files.page.file() + ", with its figures in ")
                  + files.figures.file());
    }
  }
}
