package org.onlydense.workflow.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.onlydense.rom.Attachments;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.design.FailedRuns;

/** The designs of a study at which the solver failed. */
public final class Failures {
  private static final String KEY = "failedDesigns";

  private Failures() {}

  public static void attach(Model model, List<DesignPoint> designs) {
    if (!designs.isEmpty()) {
      Attachments.of(model).put(KEY, DesignPoint.matrix(designs));
    }
  }

  private static double[][] designs(Model model) {
    Attachments stored = Attachments.of(model);
    double[][] failed = stored.has(KEY) ? stored.get(KEY, double[][].class) : new double[0][];
    Attachments.require(
        Stream.of(failed).allMatch(design -> design.length == model.parameters().size()),
        "list of failed designs");
    return failed;
  }

  public static FailedRuns of(Model model) {
    double[][] failed = designs(model);
    return new FailedRuns(
        failed,
        Stream.of(DesignPoint.matrix(model.designs()))
            .filter(design -> Stream.of(failed).noneMatch(other -> Arrays.equals(design, other)))
            .toArray(double[][]::new));
  }

  /** Returns how many of the study's runs are not in the model. */
  public static int leftOut(Model model) {
    return (int)
        Stream.of(designs(model))
            .filter(design -> !model.designs().contains(DesignPoint.of(model.parameters(), design)))
            .count();
  }

  /** Returns a warning if a design is near one of them. */
  public static List<String> warnings(Model model, double[] design) {
    return of(model).isNear(design)
        ? List.of("this design is near one at which the solver failed, so the runs say less of it")
        : List.of();
  }
}
