package org.onlydense.workflow.model;

import java.util.List;
import java.util.stream.Stream;
import org.onlydense.rom.Attachments;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.design.FailedRuns;

/**
 * The designs of a study at which the solver failed.
 *
 * @param designs those of the runs that the study has, of which some may have failed late
 */
public record Failures(List<DesignPoint> failed, List<DesignPoint> designs) {
  private static final String KEY = "failedDesigns";

  public static Failures of(Model model) {
    Attachments stored = Attachments.of(model);
    double[][] failed = stored.has(KEY) ? stored.get(KEY, double[][].class) : new double[0][];
    Attachments.require(
        Stream.of(failed).allMatch(design -> design.length == model.parameters().size()),
        "list of failed designs");
    return new Failures(
        Stream.of(failed).map(design -> DesignPoint.of(model.parameters(), design)).toList(),
        model.designs());
  }

  public void attachTo(Model model) {
    if (!failed.isEmpty()) {
      Attachments.of(model).put(KEY, DesignPoint.matrix(failed));
    }
  }

  public FailedRuns zones() {
    return new FailedRuns(
        DesignPoint.matrix(failed),
        DesignPoint.matrix(designs.stream().filter(design -> !failed.contains(design)).toList()));
  }

  /** Returns how many runs the study lists, with those that are left out. */
  public int listed() {
    return designs.size()
        + (int) failed.stream().filter(design -> !designs.contains(design)).count();
  }

  /** Returns a warning if a design is near one of them. */
  public List<String> warnings(double[] design) {
    return zones().isNear(design)
        ? List.of("this design is near one at which the solver failed, so the runs say less of it")
        : List.of();
  }
}
