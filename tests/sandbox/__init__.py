"""A small cloud on loopback: real Keystone, real Neutron and a stand-in for the OpenSDN config API.

What is exported here needs only the standard library. The servers run in the `sandbox` virtual environment.
"""

from tests.sandbox.control import ExtraNeutron, Request, Sandbox
from tests.sandbox.processes import SandboxError

__all__ = ["ExtraNeutron", "Request", "Sandbox", "SandboxError"]
