package org.onlydense.plugin.commands;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.cli.Options;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.report.LoadImage;
import org.onlydense.plugin.report.MeasurementData;
import org.onlydense.plugin.report.MeasurementText;
import org.onlydense.workflow.MeasureRequest;
import org.onlydense.workflow.MeasureResult;
import org.onlydense.workflow.Workflow;
import org.onlydense.workflow.output.Outputs;

/** {@code onlydense measure}. */
public final class MeasureCommand implements Command {

  @Override
  public Help help() {
    return new Help(
        "measure",
        "INPUT|MODEL|STUDY",
        "Give speeds, energies, fragments and perforation of a run, a model or a prediction",
        "measure examples/impact/run.pvd --plane x=0.01 --out numbers");
  }

  @Override
  public Options options() {
    Options options =
        new Options()
            .addOption(Arguments.flag("json", "print every time as JSON"))
            .addOption(Arguments.flag("csv", "print every time as CSV"))
            .addOption(
                Arguments.option(
                    "out",
                    "DIR",
                    "also write quantities.csv, fragments.csv, quantities.json and each plane's load"))
            .addOption(
                Arguments.option(
                    "times",
                    "A,B,C",
                    "times to measure, a range A:B:STEP, or last; a model forecasts later ones"));
    return StudyArguments.addFlags(source(MeasureArguments.addTo(options)));
  }

  /** Adds the options that say which run, model or design is played, which {@code track} shares. */
  static Options source(Options options) {
    options
        .addOption(OutputOptions.overwrite())
        .addOption(
            Arguments.option(
                "fields", "A,B", "of files: the fields to read (default: all), or none"))
        .addOption(Arguments.option("until", "T", "of a model: forecast up to this time too"))
        .addOption(
            Arguments.option(
                "param", "NAME=VALUE", "of a study: the design to predict; one for each parameter"))
        .addOption(DesignArguments.spacing())
        .addOption(DesignArguments.extrapolate())
        .addOption(Arguments.option("at", "INPUT", "with --param: the design's own first frame"))
        .addOption(Arguments.option("run", "N", "of a study: one of its runs, counted from 1"));
    return InputOptions.addTo(options);
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    arguments.refuseBoth("json", "csv");
    MeasureRequest request = request(arguments);
    List<String> names =
        new ArrayList<>(List.of("quantities.csv", "fragments.csv", "quantities.json"));
    IntStream.rangeClosed(1, request.options().planes().size())
        .forEach(p -> names.add("load" + p + ".vti"));
    List<Outputs.Document> files = OutputOptions.documents(arguments, names);
    MeasureResult found = Workflow.measure(request, console);
    var data = new MeasurementData(found);
    if (!files.isEmpty()) {
      files.get(0).write(data.quantitiesCsv());
      files.get(1).write(data.fragmentsCsv());
      files.get(2).write(data.json());
      for (int p = 0; p < found.loads().size(); p++) {
        files.get(3 + p).write(LoadImage.text(found.loads().get(p)));
      }
      console.say(
          "Wrote quantities.csv, fragments.csv and quantities.json"
              + (found.loads().isEmpty() ? "" : ", and each plane's loadN.vti,")
              + " in "
              + OutputOptions.folder(arguments));
    }
    console
        .out()
        .print(
            arguments.has("json")
                ? data.json()
                : arguments.has("csv") ? data.quantitiesCsv() : new MeasurementText(found).text());
    return 0;
  }

  static MeasureRequest source(Arguments arguments) {
    MeasureRequest request =
        MeasureRequest.of(StudyArguments.cached(arguments, "INPUT or MODEL"))
            .reading(InputOptions.parse(arguments))
            .extrapolate(arguments.has("extrapolate"));

    arguments.number("until").ifPresent(request::until);
    arguments.integer("run", 1).ifPresent(request::run);
    arguments.text("at").map(at -> arguments.path(at).toString()).ifPresent(request::at);
    if (arguments.has("fields")) {
      request.fields(arguments.list("fields"));
    }
    if (arguments.has("param") || arguments.has("spacing")) {
      request.design(DesignArguments.scope(arguments));
    }
    return request;
  }

  private static MeasureRequest request(Arguments arguments) {
    MeasureRequest request = source(arguments).measuring(MeasureArguments.parse(arguments));
    arguments.refuseBoth("until", "times");
    if (arguments.text("times").equals(Optional.of("last"))) {
      return request.most(1);
    }
    request.times(arguments.ranges("times"));
    return Stream.of("json", "csv", "out").anyMatch(arguments::has)
        ? request
        : request.most(MeasurementText.TIMES);
  }
}
