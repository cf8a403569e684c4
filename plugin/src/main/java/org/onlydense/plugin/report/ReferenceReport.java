package org.onlydense.plugin.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.onlydense.workflow.LimitResult;
import org.onlydense.workflow.limit.LimitCurve;
import org.onlydense.workflow.limit.ReferenceCurve;
import org.onlydense.workflow.text.NumberText;

/** Where a limit is on the unsafe side of a reference curve, as text and as JSON. */
final class ReferenceReport {
  private ReferenceReport() {}

  static String text(ReferenceCurve reference, LimitCurve curve) {
    String start =
        "Against "
            + reference.name()
            + (curve.title().isEmpty() ? "" : ", with " + curve.title())
            + ": ";
    double[] compared = reference.compared(curve).orElse(null);
    if (compared == null) {
      return start + "the two have no limit to compare.";
    }
    List<ReferenceCurve.Stretch> unsafe = reference.unsafe(curve);
    return start
        + (unsafe.isEmpty()
            ? "this limit is nowhere on its unsafe side"
            : unsafe.stream()
                .map(
                    each ->
                        "%s, by up to %s%% (%s its interval)"
                            .formatted(
                                span(curve, each.from(), each.to()),
                                NumberText.rounded(100 * each.excess(), 2),
                                each.beyondInterval() ? "beyond" : "within"))
                .collect(Collectors.joining(" and ", "this limit is on its unsafe side ", "")))
        + "; compared "
        + span(curve, compared[0], compared[1])
        + ".";
  }

  private static String span(LimitCurve curve, double from, double to) {
    String name = curve.name(curve.over());
    return "at "
        + name
        + " "
        + curve
            .labels()
            .amount(
                name, NumberText.brief(from) + (from == to ? "" : " to " + NumberText.brief(to)));
  }

  static void put(ObjectNode root, ReferenceCurve reference, List<LimitCurve> curves) {
    ArrayNode all = root.putObject("reference").put("file", reference.name()).putArray("curves");
    for (LimitCurve curve : curves) {
      ObjectNode node = all.addObject();
      Map<String, Object> params = new LinkedHashMap<>(LimitResult.points(curve).get(0).params());
      params.remove(curve.name(curve.over()));
      Answers.putParams(node.putObject("params"), params);
      reference
          .compared(curve)
          .ifPresentOrElse(
              ends -> NumberText.put(node, "compared", ends), () -> node.putNull("compared"));
      ArrayNode unsafe = node.putArray("unsafe");
      for (ReferenceCurve.Stretch each : reference.unsafe(curve)) {
        ObjectNode stretch = unsafe.addObject();
        NumberText.put(stretch, "from", each.from());
        NumberText.put(stretch, "to", each.to());
        NumberText.put(stretch, "excess", each.excess());
        stretch.put("beyondInterval", each.beyondInterval());
      }
    }
  }
}
