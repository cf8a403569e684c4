package org.onlydense.plugin.commands;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.cli.Options;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.cli.UsageException;
import org.onlydense.plugin.files.InputOptions;
import org.onlydense.plugin.limit.LimitCurve;
import org.onlydense.plugin.limit.LimitReport;
import org.onlydense.plugin.limit.Scorecard;
import org.onlydense.plugin.limit.ShotTable;
import org.onlydense.plugin.measure.Condition;
import org.onlydense.plugin.model.Parameters;
import org.onlydense.plugin.output.Outputs;
import org.onlydense.plugin.report.LimitPage;
import org.onlydense.plugin.text.NumberText;
import org.onlydense.rom.data.PathNames;
import org.onlydense.rom.design.Ranges;

/** {@code onlydense limit}. */
public final class LimitCommand implements Command {
  private static final double CONFIDENCE = 0.9;

  @Override
  public Help help() {
    return new Help(
        "limit",
        "MODEL|TABLE.csv --fails CONDITION --find NAME",
        "Find where a shield fails: its ballistic limit, or the whole curve",
        "limit plate.odm --fails body1.perforated --find diameter --over speed --param thickness=0.003 --out curve");
  }

  @Override
  public Options options() {
    return new Options()
        .addOption(
            Arguments.option(
                "fails",
                "CONDITION",
                "a yes/no quantity or column, or a comparison such as \"plane1.mass>0\""))
        .addOption(Arguments.option("find", "NAME", "the parameter along which to find the change"))
        .addOption(Arguments.option("over", "NAME", "a second parameter, for a curve"))
        .addOption(
            Arguments.option(
                "param",
                "NAME=VALUE",
                "hold another parameter; of a table, only columns that are named count"))
        .addOption(
            Arguments.option(
                "range", "NAME=LOW:HIGH", "of --find or --over (default: that of the shots)"))
        .addOption(
            Arguments.option(
                "confidence",
                "P",
                "the probability that an interval holds the limit (default: 0.9)"))
        .addOption(
            Arguments.option(
                "residual",
                "COLUMN",
                "of a table: the residual speeds (default: a column named so), or none"))
        .addOption(
            Arguments.option("tests", "SHOTS.csv", "real shots to score and to lay over the curve"))
        .addOption(
            Arguments.option(
                "tests-fails", "CONDITION", "which tests failed, if their column has another name"))
        .addOption(
            Arguments.option(
                "tests-param",
                "NAME=SUM",
                "a parameter in the tests' columns, as in diameter=0.01*d_cm"))
        .addOption(OutputOptions.overwrite())
        .addOption(Arguments.flag("json", "print the answer as JSON"))
        .addOption(
            Arguments.option("out", "DIR", "also write limit.html, limit.csv and limit.json"));
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    String input = arguments.operands("MODEL or TABLE.csv").get(0);
    Condition fails =
        DesignArguments.condition(arguments, "fails")
            .orElseThrow(
                () -> new UsageException("missing --fails CONDITION, such as body1.perforated"));
    String find =
        arguments.text("find").orElseThrow(() -> new UsageException("missing --find NAME"));
    double confidence = DesignArguments.confidence(arguments).orElse(CONFIDENCE);
    Path out = ModelArguments.folder(arguments);
    List<Outputs.Document> files =
        ModelArguments.documents(arguments, List.of("limit.csv", "limit.json", "limit.html"));
    PathNames paths =
        PathNames.of(
            Stream.concat(Stream.of(input), arguments.text("tests").stream())
                .map(name -> arguments.path(name).toString())
                .toList());
    LimitInput source =
        InputOptions.isModel(input)
            ? LimitInput.ofModel(arguments, arguments.path(input), fails)
            : LimitInput.ofTable(arguments, arguments.path(input), fails);
    Parameters parameters = source.parameters();
    int along = index(parameters, "find", find);
    int over = arguments.text("over").map(name -> index(parameters, "over", name)).orElse(-1);
    if (along == over) {
      throw new UsageException("--find and --over must name different parameters");
    }
    List<String> warnings = new ArrayList<>();
    Ranges ranges = ranges(arguments, parameters, source.ranges(), along, over, warnings);
    LimitCurve curve =
        LimitCurve.of(
            fails, source.failure(), parameters, ranges, along, over, confidence, source.units());
    warnings.addAll(curve.warnings());
    ShotTable.Reading tests =
        LimitTests.read(arguments, curve, source.ranges(), warnings).orElse(null);
    var report =
        new LimitReport(
            curve,
            tests == null ? null : Scorecard.of(source.failure(), tests.shots()),
            tests == null ? new long[0] : tests.rows(),
            warnings.stream().map(paths::shorten).toList());
    warnings.forEach(console::warn);
    if (out != null) {
      files.get(0).write(report.csv());
      files.get(1).write(report.json());
      files.get(2).write(LimitPage.of(paths.shorten(arguments.path(input).toString()), report));
      console.note("Wrote limit.html, limit.csv and limit.json in " + out);
    }
    console.out().print(arguments.has("json") ? report.json() : report.text());
    return 0;
  }

  private static int index(Parameters parameters, String option, String name) {
    List<Parameters.Parameter> numbers =
        parameters.all().stream().filter(each -> !each.isChoice()).toList();
    return numbers.stream()
        .filter(each -> each.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new UsageException(
                    "--%s takes one of %s, not '%s'"
                        .formatted(
                            option, String.join(", ", new Parameters(numbers).names()), name)))
        .column();
  }

  /** Returns ranges in which only the two searched parameters are free. */
  private static Ranges ranges(
      Arguments arguments,
      Parameters parameters,
      Ranges known,
      int find,
      int over,
      List<String> warnings) {
    Ranges ranges = DesignArguments.ranges(arguments, parameters, known);
    for (Parameters.Parameter each : parameters.all()) {
      String name = each.name();
      int p = each.column();
      boolean searched = !each.isChoice() && (p == find || p == over);
      if (searched && ranges.isListed(p)) {
        throw new UsageException(
            "a limit lies between listed values, so --range takes " + name + "=LOW:HIGH");
      }
      if (searched && !(ranges.isFree(p) && known.isFree(p))) {
        throw new UsageException(
            name
                + (known.isFree(p)
                    ? " is searched, so it takes --range and no --param"
                    : " is the same in all shots, so they cannot show a limit along it"));
      }
      if (!searched
          && DesignArguments.pairs(arguments, "range", parameters.names()).containsKey(name)) {
        throw new UsageException(
            "--range is for --find and --over; give " + name + " a value with --param");
      }
      if (each.isChoice() && each.isFree(ranges)) {
        ranges = each.among(ranges, DoubleStream.of(0));
        warnings.add(DesignArguments.assumed(each));
      } else if (!searched && each.isFree(ranges)) {
        double middle = Double.parseDouble(NumberText.brief(known.at(p, 0.5)));
        ranges = ranges.with(p, middle, middle);
        warnings.add(
            "%s is held at %s, the middle of its range; --param gives another value"
                .formatted(name, NumberText.brief(middle)));
      }
    }
    warnings.addAll(DesignArguments.outside(parameters.columns(), ranges, known));
    return ranges;
  }
}
