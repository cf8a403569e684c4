package org.onlydense.io.format.xdmf;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The elements that the start of an XPath leads to, in the order of their file. Each test sorts
 * them once for all its values, so a path for every step of a run costs no more than the file's
 * length.
 */
final class NodeSet {
  private static final int MOST_PARTS = 64;

  /** A name, or a test of a position, an attribute or a name. More of XPath could take for ever. */
  private static final Pattern PART =
      Pattern.compile(
          "(?<axis>^//|/)(?<name>\\*|[A-Za-z]++)|(?!^)\\[(?:0*(?<position>\\d++)"
              + "|@(?<key>[A-Za-z]++) ?= ?(?<value>\"[^\"]*+\"|'[^']*+')"
              + "|(?<names>self::[A-Za-z]++(?: or self::[A-Za-z]++)*+))]");

  private final List<XmlNode> nodes;
  private final Expansion expansion;
  private final Map<String, NodeSet> derived = new HashMap<>();
  private final Map<String, Map<String, NodeSet>> indexes = new HashMap<>();

  NodeSet(List<XmlNode> nodes, Expansion expansion) {
    this.nodes = nodes;
    this.expansion = expansion;
  }

  /** Returns what a path leads to from here, which is nothing if it is no plain path. */
  List<XmlNode> find(String path) {
    Matcher part = PART.matcher(path).useAnchoringBounds(false);
    NodeSet found = this;
    for (int at = 0, parts = 0; at < path.length(); at = part.end()) {
      if (++parts > MOST_PARTS || !part.region(at, path.length()).lookingAt()) {
        return List.of();
      }
      found = found.follow(part);
    }
    return path.isEmpty() ? List.of() : found.nodes;
  }

  private NodeSet follow(Matcher part) {
    String name = part.group("name");
    if (name != null) {
      String axis = part.group("axis");
      NodeSet below =
          derive(axis, () -> nodes.stream().flatMap(node -> below(node, axis.length() > 1)));
      return name.equals("*") ? below : below.where("name", node -> node.name, name);
    }
    String position = part.group("position");
    if (position != null) {
      Map<Integer, Integer> seen = new HashMap<>();
      return where(
          "position", node -> seen.merge(node.parent, 1, Integer::sum).toString(), position);
    }
    String key = part.group("key");
    if (key != null) {
      String quoted = part.group("value");
      return where(
          "@" + key, node -> node.attributes.get(key), quoted.substring(1, quoted.length() - 1));
    }
    String test = part.group("names");
    Set<String> names = Set.copyOf(List.of(test.replace("self::", "").split(" or ", -1)));
    return derive(test, () -> nodes.stream().filter(node -> names.contains(node.name)));
  }

  private static Stream<XmlNode> below(XmlNode node, boolean deep) {
    return deep
        ? node.children.stream()
            .flatMap(child -> Stream.concat(Stream.of(child), below(child, true)))
        : node.children.stream();
  }

  private NodeSet derive(String step, Supplier<Stream<XmlNode>> members) {
    return derived.computeIfAbsent(
        step,
        unused -> {
          List<XmlNode> found =
              members.get().sorted(Comparator.comparingInt(node -> node.number)).toList();
          expansion.addVisits(nodes.size() + found.size());
          return new NodeSet(found, expansion);
        });
  }

  private NodeSet where(String test, Function<XmlNode, @Nullable String> key, String value) {
    Map<String, NodeSet> index = indexes.get(test);
    if (index == null) {
      expansion.addVisits(nodes.size());
      index = new HashMap<>();
      for (XmlNode node : nodes) {
        String own = key.apply(node);
        if (own != null) {
          index.computeIfAbsent(own, unused -> empty()).nodes.add(node);
        }
      }
      indexes.put(test, index);
    }
    return index.getOrDefault(value, empty());
  }

  private NodeSet empty() {
    return new NodeSet(new ArrayList<>(1), expansion);
  }
}
