--[[
  Claims a run for an orchestrator, or renews its claim. Writes the whole record each time, in case Redis has
  lost it.

  KEYS: the record, the owner's lease, the journal, the mark of cancellation
  ARGV: the orchestrator's id, the lease in ms, the record's life in ms, the description, the fraction done
  Returns "held", "taken" if another orchestrator has the run, or "cancelled".
]]
local owner = redis.call("GET", KEYS[2])
if owner and owner ~= ARGV[1] then return "taken" end
if redis.call("EXISTS", KEYS[4]) == 1 then return "cancelled" end

redis.call("SET", KEYS[2], ARGV[1], "PX", ARGV[2])
redis.call("HSET", KEYS[1], "description", ARGV[4], "fraction", ARGV[5])
redis.call("PEXPIRE", KEYS[1], ARGV[3])
redis.call("PEXPIRE", KEYS[3], ARGV[3])
return "held"
