from ..io.result import Result
COLUMNS = ("outcome", "max_central_ricci", "horizon_mass", "adm_mass", "time", "proper_time", "steps")
def nothing(r): return {}
def findings(*a): return {}
def wanted_values(b,trials):
    import numpy as np
    v=[b.middle*(1-d) for d in np.geomspace(3*b.delta,3e-3,30)]+[b.middle*(1+d) for d in np.geomspace(3*b.delta,3e-3,12)]
    return sorted(set(map(float,v))-{t.value for t in trials})
