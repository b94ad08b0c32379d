import sys
from pathlib import Path

from ris_core.artifact.aggregate import aggregate
from ris_core.artifact.orders import TablesOrder

order, result = sys.argv[1:]
aggregate(TablesOrder.model_validate_json(order), Path(result))
