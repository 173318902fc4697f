"""Parse study.yml, within the limits on its size."""

from pathlib import Path
from typing import Any, NamedTuple

import yaml

from tractwise import limits
from tractwise.errors import InputError


class _Extent(NamedTuple):
    """Of a node, with each alias written out."""

    values: int
    characters: int
    depth: int


class _Loader(yaml.SafeLoader):
    def __init__(self, content: bytes, file: Path) -> None:
        super().__init__(content)
        self.file, self.level, self.values = file, 0, 0
        self.extents: dict[yaml.Node, _Extent] = {}

    def compose_node(self, parent: yaml.Node | None, index: Any) -> yaml.Node:
        self.level += 1
        self.values += 1
        limits.STUDY_DEPTH.check(self.level, self.file)
        limits.STUDY_VALUES.check(self.values, self.file)
        is_alias = self.check_event(yaml.AliasEvent)
        node = super().compose_node(parent, index)
        assert node is not None
        if not is_alias:
            self.extents[node] = self._measured(node)
        elif node not in self.extents:  # an alias within its own anchor never ends
            raise limits.STUDY_DEPTH.refusal(self.file)
        self.level -= 1
        return node

    def _measured(self, node: yaml.Node) -> _Extent:
        if isinstance(node, yaml.ScalarNode):
            limits.STUDY_VALUE.check(len(node.value), self.file, line=node.start_mark.line + 1)
            return _Extent(1, len(node.value), 1)
        pairs = node.value if isinstance(node, yaml.MappingNode) else [node.value]
        parts = [self.extents[child] for pair in pairs for child in pair]
        extent = _Extent(
            1 + sum(part.values for part in parts),
            sum(part.characters for part in parts),
            1 + max((part.depth for part in parts), default=0),
        )
        limits.STUDY_VALUES.check(extent.values, self.file)
        limits.STUDY_SIZE.check(extent.characters, self.file)
        limits.STUDY_DEPTH.check(extent.depth, self.file)
        return extent

    def construct_object(self, node: yaml.Node, deep: bool = False) -> Any:
        try:
            value = super().construct_object(node, deep)
            if isinstance(value, int | str):
                str(value).encode()  # fails for a vast number, or half of a character
        except (ValueError, LookupError, AttributeError, TypeError, OverflowError):
            # YAML takes 2011-13-01 for a date.
            cause = "looks like a date, a number or a character's code, but is not one."
            line = node.start_mark.line + 1
            raise InputError(
                self.file, f"A value on line {line} {cause}", "Put it in single quotes."
            ) from None
        return value

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        """Refuses a key given twice, of which YAML would quietly keep the last."""
        seen = set()
        for key, _ in node.value if isinstance(node, yaml.MappingNode) else ():
            if str(key.value) in seen:
                raise yaml.MarkedYAMLError(
                    problem=f"`{key.value}` is given twice", problem_mark=key.start_mark
                )
            seen.add(str(key.value))
        return super().construct_mapping(node, deep)


def read_yaml(file: Path) -> dict[str, Any]:
    if not file.is_file():
        raise InputError(
            file, "There is no such file.", "Point `study` at a folder that holds a study.yml."
        )
    try:
        limits.STUDY_SIZE.check(file.stat().st_size, file)
        content = _Loader(file.read_bytes(), file).get_single_data()
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise InputError(
            file,
            f"Line {line} is not valid YAML: {error.problem}.",
            "Check its indentation, and put quotes around text that holds `:` or `#`.",
        ) from None
    except yaml.YAMLError:
        raise InputError(file, "It is not UTF-8 text.", "Save it as UTF-8.") from None
    except (ValueError, OverflowError):
        cause = "A backslash in double quotes starts the code of no character."
        raise InputError(file, cause, "Use single quotes.") from None
    except OSError as error:
        raise InputError(
            file, f"It cannot be opened: {error.strerror}.", "Check its permissions."
        ) from None
    if not isinstance(content, dict):
        raise InputError(file, "It holds no keys.", "Start with a line such as `measures: [copd]`.")
    return content
