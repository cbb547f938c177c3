from support.bridge import bridge

__all__ = ["bridge"]
