"""The recogniser with its large multiplications in 8-bit integers, made in memory from the model as it ships."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
import onnx
from numpy.typing import NDArray
from onnx import GraphProto, NodeProto, helper, numpy_helper

_RUNTIME = "com.microsoft"  # the domain of onnxruntime's own operators
_LARGEST_WEIGHT = 63  # larger ones overflow on processors without VNNI
_NEARLY_ZERO = 1e-12  # spares a channel whose weights are all zero from a division by zero
_CHANNELS_LAST, _CHANNELS_FIRST = [0, 2, 3, 1], [0, 3, 1, 2]  # orders of axes


class _Graph:
    def __init__(self, graph: GraphProto) -> None:
        self.graph = graph
        self.constants = {tensor.name: tensor for tensor in graph.initializer}
        self.makers = {name: node for node in graph.node for name in node.output}
        self.users = {name: node for node in graph.node for name in node.input}

    def _follow(self, node: NodeProto, kind: str, step: Callable[[NodeProto], NodeProto]) -> NodeProto:
        node = step(node)
        while node.op_type != kind:
            node = step(node)
        return node

    def before(self, node: NodeProto, kind: str) -> NodeProto:
        return self._follow(node, kind, lambda each: self.makers[each.input[0]])

    def after(self, node: NodeProto, kind: str) -> NodeProto:
        return self._follow(node, kind, lambda each: self.users[each.output[0]])

    def constant(self, name: str) -> NDArray[np.float32]:
        return numpy_helper.to_array(self.constants[name])

    def _add_constant(self, name: str, values: NDArray[np.generic]) -> str:
        self.graph.initializer.append(numpy_helper.from_array(values, name))
        return name

    def product(self, layer: NodeProto, source: str, result: str) -> NodeProto:
        """A 1 × 1 convolution or a linear layer, with the bias that follows it, for channels that come last."""
        weights = self.constant(layer.input[1])
        if layer.op_type == "Conv":
            weights = weights[:, :, 0, 0].T
        scales = np.maximum(np.abs(weights).max(axis=0), _NEARLY_ZERO) / _LARGEST_WEIGHT
        constants = {
            "weights": np.round(weights / scales).astype(np.int8),
            "scales": scales,
            "zeros": np.zeros(len(scales), np.int8),
            "bias": self.constant(self.after(layer, "Add").input[1]).ravel(),
        }
        names = [self._add_constant(f"{result}.{name}", values) for name, values in constants.items()]
        return helper.make_node("DynamicQuantizeMatMul", [source, *names], [result], domain=_RUNTIME)

    def replace(self, last: NodeProto, nodes: list[NodeProto]) -> None:
        """`last` hands on the new nodes' result, so that what led to it is no longer used."""
        last.CopyFrom(helper.make_node("Identity", nodes[-1].output, list(last.output)))
        self.graph.node.extend(nodes)

    def drop_unused(self) -> None:
        makers = {name: node for node in self.graph.node for name in node.output}
        used, waiting = set(), [output.name for output in self.graph.output]
        while waiting:
            if (name := waiting.pop()) not in used:
                used.add(name)
                if name in makers:
                    waiting += makers[name].input
        nodes = [node for node in self.graph.node if node.output[0] in used]
        constants = [tensor for tensor in self.graph.initializer if tensor.name in used]
        del self.graph.node[:], self.graph.initializer[:]
        self.graph.node.extend(nodes)
        self.graph.initializer.extend(constants)


def _quantise_block(graph: _Graph, activation: NodeProto) -> None:
    """Each of the model's blocks widens the channels, applies GELU and narrows them again."""
    widening, narrowing = graph.before(activation, "Conv"), graph.after(activation, "Conv")
    turned, wide, active, narrow, result = (f"{activation.output[0]}.{step}" for step in range(5))
    nodes = [
        helper.make_node("Transpose", widening.input[:1], [turned], perm=_CHANNELS_LAST),
        graph.product(widening, turned, wide),
        helper.make_node("Gelu", [wide], [active], domain=_RUNTIME),
        graph.product(narrowing, active, narrow),
        helper.make_node("Transpose", [narrow], [result], perm=_CHANNELS_FIRST),
    ]
    graph.replace(graph.after(narrowing, "Add"), nodes)


def quantised(path: Path) -> bytes:
    model = onnx.load(path)
    graph, nodes = _Graph(model.graph), list(model.graph.node)
    for activation in (node for node in nodes if node.op_type == "Erf"):
        _quantise_block(graph, activation)
    to_letters = graph.before(nodes[-1], "MatMul")
    graph.replace(graph.after(to_letters, "Add"), [graph.product(to_letters, to_letters.input[0], "letters")])
    # The model pools exactly three rows into one; a mean over all of them lets it take lower images too.
    pool = next(node for node in nodes if node.op_type == "AveragePool")
    graph.replace(pool, [
        helper.make_node("ReduceMean", pool.input, ["one_row"], axes=[2]),
        helper.make_node("AveragePool", ["one_row"], ["steps"], kernel_shape=[1, 2], strides=[1, 2]),
    ])  # fmt: skip
    model.graph.input[0].type.tensor_type.shape.dim[2].dim_param = "height"
    del model.graph.value_info[:]
    graph.drop_unused()
    model.opset_import.append(helper.make_opsetid(_RUNTIME, 1))
    return bytes(model.SerializeToString())
